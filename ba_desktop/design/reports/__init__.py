"""The reports on designs and on the study, each described once for every kind of output."""
