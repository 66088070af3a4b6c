#pragma once

// The quadrature of the inverse Fourier transform
//
//     u(t) = Re (1 / pi) integral from 0 to infinity of spectrum(w) response(w) exp(-i w t) dw.
//
// The integrand is analytic in the first quadrant, so the path is moved to
//
//     w(s) = scale log(1 + exp(s + i angle)),   s real,
//
// which leaves 0 along a ray and levels out at the height scale * angle. The trapezoidal rule in s
// then has the error exp(-2 pi angle / step), however long the arcs ring and whatever the
// singularity at 0. The price is that errors of the responses grow by exp(height * time).
//
// The highest frequencies are the dearest and the weakest. Where the signal has less than the root
// of that error left, every second node does. Where it has less than the error, it is faded out: a
// sharp cut would ring through the window and grow with it. Both changes come on as error
// functions, whose transforms are short in time.

#include "preprocess/signals/waveform.h"

namespace arcwave::internal
{
  struct FrequencyRule
  {
    /// All times count from the begin of the waveform.
    struct Window
    {
      /// No response comes before this time.
      double first_arrival;
      double end;
      /// The rule is made for a window at least this long.
      double least_duration;
      /// How much more than in an unbounded solid a force may move the solid in long waves.
      double flexibility = 0;
    };

    struct Node
    {
      Complex omega;
      /// With the spectrum and 1 / pi.
      Complex weight;
      /// How well the response must be known, relative to its size.
      double tolerance = 0;
      /// The summed sizes of the neighbours that were left out, relative to this node's.
      double neglected = 0;
      /// What the signal adds to a trace near this frequency, if the response is 1, and how much of
      /// that the thinning and fading may falsify.
      double strength = 0, falsified = 0;
    };

    /// The path keeps within `largest_angle` of the real axis. In a lossy solid, a response that
    /// comes early by some time is stronger by exp(attenuation * omega * time).
    FrequencyRule(const Waveform &waveform,
                  const Window   &window,
                  double          tolerance,
                  double          largest_angle,
                  double          attenuation);

    /// By rising frequency.
    std::vector<Node> nodes;
    /// The share of a later arrival that wraps round.
    double aliasing;
  };
} // namespace arcwave::internal
