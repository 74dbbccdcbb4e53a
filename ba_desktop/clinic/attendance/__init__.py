"""When each class meets, and who came to what."""
