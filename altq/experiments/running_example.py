"""The book's running example, a phone-repair desk. Time is in hours and money in euros."""

from ..core.model import Model

DESK = Model(lam=8, mu=6, R=32, C=24, f_e=8, f_s=2, r=1, theta=2, zeta=4)
