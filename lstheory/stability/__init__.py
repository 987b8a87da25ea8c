"""Whether a motion stays near an equilibrium, and whether a bounded input gives a bounded output."""
