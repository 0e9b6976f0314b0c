# Calendars, downtime and transport as a foreman writes them.
- name: a break in two columns
  public: &calendars |
    {start: 2027-01-04 08:00, unit: hours, calendars: c.csv, jobs: t.csv}
  tables:
    t.csv: &job "job,machine,hours\na,saw,2\na,mill,3"
    c.csv: "Day,Start,End,Break start,Break end\nMonday,07:00,16:00,12:00,12:30\nTuesday,07:00,12:00,,"
  means: &lunch |
    start: 2027-01-04 08:00
    unit: hours
    calendar: shifts
    calendars: {shifts: {hours: {mon: ["07:00-12:00", "12:30-16:00"], tue: "07:00-12:00"}}}
    jobs: [{name: a, operations: [{machine: saw, duration: 2}, {machine: mill, duration: 3}]}]
- name: a break in one column, and points in times of day
  public: *calendars
  tables: {t.csv: *job, c.csv: "Days,Hours,Lunch\nMon,07.00–16.00,12.00-12.30\nTue,7h00-12h00,"}
  means: *lunch
- name: a break of no given time
  public: *calendars
  tables: {t.csv: *job, c.csv: "Days,Hours,Break (min)\nMon,\"07:00-12:00, 12:30-16:00\",30\nTue,07:00-12:00,0"}
  means: *lunch
  warns: [column "Break (min)"]
- name: a break outside its shift
  public: *calendars
  tables: {t.csv: *job, c.csv: "Days,Hours,Break\nMon,07:00-12:00,13:00-13:30"}
  refused: "c.csv:2: cell C2: the break does not lie within the row's hours"
- name: two shifts side by side
  public: *calendars
  tables: {t.csv: *job, c.csv: "Day,From,To,From,To\nMon,07:00,12:00,12:30,16:00\nTue,07:00,12:00,,"}
  means: *lunch
- name: days that are ticked
  public: *calendars
  tables: {t.csv: *job, c.csv: "Start,End,Mon,Tue,Wed\n07:00,12:00,x,Yes,no\n12:30,16:00,1,0,"}
  means: *lunch
- name: a shift called Day
  public: *calendars
  tables: {t.csv: *job, c.csv: "Shift,Mon,Tue,Wed\nDay,\"07:00-12:00, 12:30-16:00\",7-12,off"}
  means: *lunch
  warns: [column "Shift"]
- name: the hours of each machine
  public: *calendars
  tables: {t.csv: *job, c.csv: "Machine,Days,From,To,Break\nsaw,Mon,06:00,14:00,\nmill,Mon,22:00,06:00,02:00-02:30"}
  means: &own |
    start: 2027-01-04 08:00
    unit: hours
    calendars: {saw: {hours: {mon: "06:00-14:00"}}, mill: {hours: {mon: "22:00-02:00", tue: "02:30-06:00"}}}
    machines: [{name: saw, calendar: saw}, {name: mill, calendar: mill}]
    jobs: [{name: a, operations: [{machine: saw, duration: 2}, {machine: mill, duration: 3}]}]
  warns: [counts as a shift of the next day]
- name: shifts that the machines name
  public: "{start: 2027-01-04 08:00, unit: hours, calendars: c.csv, machines: m.csv, jobs: t.csv}"
  tables: {t.csv: *job, c.csv: "Shift,Days,From,To\nearly,Mon,06:00,14:00\nlate,Mon,14:00,22:00", m.csv: "Machine,Calendar\nsaw,early\nmill,late"}
  means: |
    start: 2027-01-04 08:00
    unit: hours
    calendars: {early: {hours: {mon: "06:00-14:00"}}, late: {hours: {mon: "14:00-22:00"}}}
    machines: [{name: saw, calendar: early}, {name: mill, calendar: late}]
    jobs: [{name: a, operations: [{machine: saw, duration: 2}, {machine: mill, duration: 3}]}]
- name: downtime from one day to the same
  public: &downtime "{start: 2027-01-04 08:00, unit: hours, downtime: d.csv, jobs: t.csv}"
  tables: {t.csv: *job, d.csv: "Machine,Start date,End date\nsaw,2027-01-05,2027-01-05"}
  means: &day |
    start: 2027-01-04 08:00
    unit: hours
    downtime: [{machine: saw, from: 16, to: 40}]
    jobs: [{name: a, operations: [{machine: saw, duration: 2}, {machine: mill, duration: 3}]}]
- name: downtime to its last day
  public: *downtime
  tables: {t.csv: *job, d.csv: "Machine,First day,Last day\nsaw,2027-01-05,2027-01-05"}
  means: *day
- name: a matrix with an empty corner
  public: "{transport: x.csv, jobs: t.csv}"
  tables: {t.csv: *job, x.csv: ",saw,mill\nsaw,,1\nmill,2,"}
  means: |
    transport: {saw: {mill: 1}, mill: {saw: 2}}
    jobs: [{name: a, operations: [{machine: saw, duration: 2}, {machine: mill, duration: 3}]}]
- name: changeovers between colours
  public: "{changeovers: x.csv, jobs: t.csv}"
  tables: {t.csv: "job,machine,time,family\na,booth,1,red\nb,booth,1,blue", x.csv: "Work center,From colour,To colour,Time\nbooth,red,blue,2"}
  means: |
    changeovers: {booth: {red: {blue: 2}}}
    jobs: [{name: a, operations: [{machine: booth, duration: 1, family: red}]}, {name: b, operations: [{machine: booth, duration: 1, family: blue}]}]
- name: days in words and in two letters
  public: *calendars
  tables: {t.csv: *job, c.csv: "Days,Hours\nDaily,06:00-07:00\nWeekdays,08:00-09:00\nSa-Su,10:00-11:00"}
  means: |
    start: 2027-01-04 08:00
    unit: hours
    calendar: shifts
    calendars: {shifts: {hours: {mon-fri: "06:00-07:00, 08:00-09:00", sat-sun: "06:00-07:00, 10:00-11:00"}}}
    jobs: [{name: a, operations: [{machine: saw, duration: 2}, {machine: mill, duration: 3}]}]
