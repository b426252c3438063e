"""What everyday.py and netlib.py are made of."""
