"""The message for each kind of input error. A message gives the cause and then the remedy."""
