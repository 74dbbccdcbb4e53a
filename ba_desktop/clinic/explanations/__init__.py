"""Why a plan is as it is, and what a different one would bring."""
