"""A beam in a frame that sways: where it yields, how strong it is there, and the shears that follow."""
