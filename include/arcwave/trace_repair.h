#pragma once

/**
 * @file
 * What repair_traces() says about a fracture map.
 */

#include <array>

namespace arcwave
{
  /** A fault of a map, at one place. */
  struct TraceRepair
  {
    /** The faults, each with what is done about it. */
    enum Type
    {
      /** A point that repeats the one before it is left out. */
      repeated_point,
      /** A trace that has no length is left out. */
      stray,
      /** A trace that lies wholly on others is left out. */
      duplicate,
      /** A stretch that an earlier trace has too is left out. */
      overlap,
      /** A stretch on which a trace runs back along itself is left out. */
      backtrack,
      /** A trace crosses or touches itself, and stays as it is. */
      self_crossing,
      /** An end stops short of another arc, and is joined to it. */
      gap,
      /** An end passes another arc, and is trimmed. */
      stub,
      /** An end on another trace just misses a corner or a junction, and is moved there. */
      offset,
      /** A stretch that leaves another arc, stays beside it and returns, is left out. */
      sliver,
      /** Trimming has left nothing of a trace. */
      vanished,
      /** An end that doubles back beside its own trace is trimmed. */
      hook
    };

    /** The fault. */
    Type type;
    /** The trace that has it. */
    unsigned int trace;
    /** The trace that it concerns besides, or else @p trace again. */
    unsigned int other;
    /** Where it was found. */
    std::array<double, 2> point;
    /** The distance that an end moved, or the length that was left out. */
    double size;
  };
} // namespace arcwave
