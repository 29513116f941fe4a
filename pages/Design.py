from pages.ui import design, shell

shell.run("Design", design.page)
