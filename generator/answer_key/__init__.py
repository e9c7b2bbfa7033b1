"""What issued.json keeps for marking: the contract with the checkers."""
