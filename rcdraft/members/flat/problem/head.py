"""The head of one column under a slab."""

from rcdraft.members.head.problem import Head as Head
from rcdraft.members.head.problem import HeadCase as HeadCase
