#pragma once

/// Compiles a function of plain loops for AVX2 too, and lets the loader choose. Such a function
/// must not throw: GCC 12 loses the exception.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__)
#  define ARCWAVE_VECTORIZED [[gnu::target_clones("arch=x86-64-v3", "default")]]
#else
#  define ARCWAVE_VECTORIZED
#endif
