; A clock for Berlin keeps UTC and has no tz database. Its firmware decides on summer time so:
;
;   bool summer(int month, int day, int weekday /* Sunday is 0 */, int hour) {
;     if (month != 3 && month != 10) return month > 3 && month < 10;
;     bool changed = day - weekday >= 25 && (weekday != 0 || hour >= 1);
;     return changed == (month == 3);
;   }
;
; Does it ever show another time than the zone's?

(define-fun summer ((utc DateTime) (change-hour Int)) Bool
  (let ((month (date.month (datetime.date utc)))
        (day (date.day (datetime.date utc)))
        (weekday (mod (date.weekday (datetime.date utc)) 7)))
    (ite (or (= month 3) (= month 10))
         (= (and (>= (- day weekday) 25) (or (distinct weekday 0) (>= (datetime.hour utc) change-hour)))
            (= month 3))
         (< 3 month 10))))

(declare-const now Instant)
(assert (>= now (instant.iso "2020-01-01T00:00Z")))

(define-fun is-wrong ((change-hour Int)) Bool
  (let ((utc (instant.local now (zone.named "UTC"))))
    (distinct (+ utc (duration.hours (ite (summer utc change-hour) 2 1)))
              (instant.local now (zone.named "Europe/Berlin")))))

; It is right at every nanosecond from 2020 on.
(check-sat-assuming ((is-wrong 1)))
;=> unsat

; Berlin's clocks change at 02:00, and a port that writes 2 for the hour is wrong twice a year.
(assert (is-wrong 2))
(minimize now)
(check-sat)
;=> sat
(get-value (now))
;=> ((now (instant.iso "2020-03-29T01:00:00Z")))
