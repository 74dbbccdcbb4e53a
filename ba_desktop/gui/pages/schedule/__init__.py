"""Who comes when?"""
