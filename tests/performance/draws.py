"""The echoes of 1,000 draws of the example's rough crack. The benchmark times this process."""

from rough_crack import echoes, sobol_draws

print("  the mean echo:", echoes(sobol_draws(1024, seed=0)[:1000]).mean())
