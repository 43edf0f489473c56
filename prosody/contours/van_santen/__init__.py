"""The feet, alignment matrices and regression of the Linear Alignment Model (van Santen 2002)."""
