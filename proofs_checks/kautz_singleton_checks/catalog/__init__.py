"""Things to try a check on: fields and moduli, other rings, small designs and other conventions."""
