"""The queue as a game, in hours and euros, on the animation's simulator and its stage.

alone    simulates one player's visits to the desk
crowd    simulates a week of customers who all behave like a class, and customers who learn
poll     reads a class's answers
backend  says which models can be played, and gives the scripts what they start from
widget   runs the scripts in JupyterLab

Only the last may import more than the standard library.
"""

#: The scripts that play it. They also need dom.js, address.js, storage.js, the chart and the stage.
SCRIPTS = ("widgets/game/game.js", "widgets/game/alone.js", "widgets/game/with_a_class.js")
