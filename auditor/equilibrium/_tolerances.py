"""The numerical tolerances of the solvers. Limits that decide a verdict are in the policy instead."""

# A computed sum is trusted to this share of the sizes of its parts: about 2,000 units in the last place.
ROUNDING = 2e-13

# Newton's method stops after a step this small in ln x; convergence is quadratic, so the next is noise.
NEWTON_STEP = 1e-7

# Liquids closer than this in every ln x are one liquid. Equal activities cannot tell them apart.
SAME_LIQUID = 1e-3

# Below this width in ln(x1/x2), a double tangent is lost in rounding and follows from the spinodal.
NEAR_CRITICAL_WIDTH = 2e-3

# A mole fraction or activity that stands for "just off the edge".
TRACE = 1e-9

# A liquid that holds less than this share of every component of a feed has vanished.
VANISHED = 1e-10

# Critical temperatures are bracketed to this, in kelvin.
CRITICAL_TEMPERATURE = 1e-4

# The largest change in a mole fraction from one traced tie-line to the next.
BINODAL_STEP = 0.04

# Divisions of a side of the mesh on which islands and the spinodal are sought.
MESH_DIVISIONS = 48
