"""An edition is a folder with a book's sources. The stock book is one too."""
