"""The course's content: a folder for each chapter, with its explorers, diagrams and questions."""
