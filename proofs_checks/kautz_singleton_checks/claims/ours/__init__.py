"""What is not in the paper: more decoders, our bounds, the prefix design and the planner."""
