"""What does more money buy?"""
