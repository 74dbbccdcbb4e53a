"""What the designer's pages share: the designs, their toolbar, their charts and their exports."""
