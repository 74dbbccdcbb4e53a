"""The Grant page: years of classes, with their staff, money and effect on health."""
