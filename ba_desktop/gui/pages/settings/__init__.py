"""The programme, the clinic's rules and the method."""
