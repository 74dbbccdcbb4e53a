"""The paper in general: myopic agents, their estimation, and incentives within a budget."""
