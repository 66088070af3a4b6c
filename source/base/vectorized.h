#pragma once

/// Compiles a function of plain loops for AVX2 too, and lets the loader choose, which is too early
/// for a sanitizer. Such a function must not throw: GCC 12 loses the exception.
#if defined(__x86_64__) && defined(__gnu_linux__) && __GNUC__ >= 12 &&                             \
  !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#  define ARCWAVE_VECTORIZED [[gnu::target_clones("arch=x86-64-v3", "default")]]
#else
#  define ARCWAVE_VECTORIZED
#endif
