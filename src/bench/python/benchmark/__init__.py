"""What race.py is made of."""
