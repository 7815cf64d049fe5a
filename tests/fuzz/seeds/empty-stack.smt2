(check-sat-assuming ((exists ((d Date)) (> (date.day d) 2))))
