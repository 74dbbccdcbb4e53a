"""Running a design or a grant: handing it over, and keeping money for the people to come."""
