"""Where is this person heading, and why this plan?"""
