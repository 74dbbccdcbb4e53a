"""What do more visits buy?"""

from ba_desktop.gui.pages.budget.page import BudgetPage

__all__ = ["BudgetPage"]
