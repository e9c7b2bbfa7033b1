"""Mechanics: the model, the hand methods and the stiffness solve that confirms them."""
