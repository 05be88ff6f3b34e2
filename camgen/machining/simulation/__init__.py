"""The simulation of material removal from the G-code text. It shares no logic with the planner."""
