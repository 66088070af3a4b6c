# The arcwave program.
