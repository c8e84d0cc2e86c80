import time

time.sleep(2.5)
ONE = 1
