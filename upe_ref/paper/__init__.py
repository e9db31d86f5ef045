"""The paper's definitions and algorithm as printed. Each repair can be switched off."""
