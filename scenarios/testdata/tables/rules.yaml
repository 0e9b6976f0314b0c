# The rules of version 2, as columns and as tables.
- name: a column for each rule of a job
  public: "{start: 2027-01-04, unit: hours, consumer: acme, machines: [saw, paint, anna, jig], changeovers: {paint: {red: {red: 1}}}, jobs: t.csv}"
  tables:
    t.csv: |
      job,machine,duration (h),Needs,Runs,Setup family,Drying time (min),Deadline,Depends on,Earliest start
      "lid, flat",saw,1,anna + jig,,,,,,5 Jan 2027
      body,saw,1,-,Unattended,,,,,
      box,paint,2,anna,WHOLE,Red,90,2027-01-08,"lid, flat",
      box,saw,1,,,,,,BODY,
  means: |
    start: 2027-01-04
    unit: hours
    machines: [saw, paint, anna, jig]
    changeovers: {paint: {red: {red: 1}}}
    jobs:
      - {name: "lid, flat", consumer: acme, release: 24, operations: [{machine: saw, duration: 1, needs: [anna, jig]}]}
      - {name: body, consumer: acme, operations: [{machine: saw, duration: 1, runs: unattended}]}
      - name: box
        consumer: acme
        deadline: 120
        after: ["lid, flat", body]
        operations: [{machine: paint, duration: 2, needs: anna, runs: whole, family: red, wait: 1.5}, {machine: saw, duration: 1}]
  warns: [family "Red" is read as "red", job "BODY" is read as "body"]
- name: an operator whom the shop lists
  public: "{machines: [saw, anna], jobs: t.csv}"
  tables: {t.csv: "job,machine,time,Operator\npin,saw,1,anna"}
  means: "jobs: [{name: pin, operations: [{machine: saw, duration: 1, needs: anna}]}]"
  warns: [column "Operator" is taken for needs]
- name: alternatives that differ in a rule
  public: "jobs: t.csv"
  tables: {t.csv: "job,op,machine,time,wait\npin,1,saw,1,2\npin,1,mill,1,3"}
  refused: "t.csv:3: the row is an alternative to row 2"
- name: orders name parts, of which one is not ordered
  public: &routed "{unit: minutes, jobs: t.csv, routings: r.csv}"
  tables:
    t.csv: "Order No,Client,Item Code,Qty\nWO-1,acme,PIN,10\nWO-2,borg,pin,20\nTotal,,,30"
    r.csv: "Item Code,Op,Work Center,Setup Time,Run Time\npin,20,lathe,10,2\n,10,saw,5,1\nrod,10,saw,1,1"
  means: |
    unit: minutes
    jobs:
      - {name: WO-1, consumer: acme, quantity: 10, operations: [{machine: saw, duration: 15}, {machine: lathe, duration: 30}]}
      - {name: WO-2, consumer: borg, quantity: 20, operations: [{machine: saw, duration: 25}, {machine: lathe, duration: 50}]}
  warns: [the rows of "rod", part "PIN" is read as "pin", column "Run Time" is taken for per_piece, "row 4, taken for totals"]
- name: routings for each order
  public: *routed
  tables:
    t.csv: "job,customer,part,quantity\nA,acme,pin,10\nB,acme,pin,20"
    r.csv: "job,part,machine,min/pc\nA,pin,saw,1\nB,pin,saw,2"
  means: |
    unit: minutes
    jobs:
      - {name: A, consumer: acme, quantity: 10, operations: [{machine: saw, duration: 10}]}
      - {name: B, consumer: acme, quantity: 20, operations: [{machine: saw, duration: 40}]}
- name: orders without numbers, and a row for each routing
  public: *routed
  tables:
    t.csv: "product,quantity\npin,10"
    r.csv: "product,machine 1,min/pc 1,machine 2,min/pc 2\npin,saw,1,mill,2"
  means: "{unit: minutes, jobs: [{name: pin, quantity: 10, operations: [{machine: saw, duration: 10}, {machine: mill, duration: 20}]}]}"
- name: the colour of an order
  public: "{jobs: t.csv, routings: r.csv, changeovers: c.csv}"
  tables:
    t.csv: "order,part,Colour\nA,lid,red\nB,lid,grey"
    r.csv: "part,machine,time\nlid,saw,1\nlid,paint,2"
    c.csv: "machine,from \\ to,red,grey\npaint,red,-,3\n,grey,1,0"
  means: |
    changeovers: {paint: {red: {grey: 3}, grey: {red: 1}}}
    jobs:
      - {name: A, operations: [{machine: saw, duration: 1}, {machine: paint, duration: 2, family: red}]}
      - {name: B, operations: [{machine: saw, duration: 1}, {machine: paint, duration: 2, family: grey}]}
  warns: [column "Colour" is taken for family]
- name: a part without a routing
  public: *routed
  tables: {t.csv: "order,part\nA,pinn", r.csv: "part,machine,time\npin,saw,1"}
  refused: 't.csv:2: cell B2: part "pinn" has no routing (did you mean "pin"?)'
- name: an order on two rows
  public: *routed
  tables: {t.csv: "order,part\nA,pin\nA,pin", r.csv: "part,machine,time\npin,saw,1"}
  refused: 'job "A" is given twice, first in row 2'
- name: machines, downtime, changeovers and transport
  public: "{start: 2027-01-04, unit: hours, machines: m.csv, downtime: d.csv, changeovers: c.csv, transport: v.csv, jobs: t.csv}"
  tables:
    m.csv: "Work centre,No. of machines\nsaw,2\ncoater,Unlimited\nmill,"
    d.csv: "Machine,Date,From,To\nSAW-2,2027-01-05,08:00,10:30\n\"mill, saw\",2027-01-06,22:00,02:00"
    c.csv: "Machine,From family,To family,Minutes\nmill,steel,brass,30"
    v.csv: "From,To,Time (min)\nsaw,coater,90"
    t.csv: "job,machine,time,family\npin,mill,1,steel\npin,mill,1,brass"
  means: |
    start: 2027-01-04
    unit: hours
    machines: [{name: saw, count: 2}, {name: coater, count: unlimited}, mill]
    downtime: [{machine: saw-2, from: 32, to: 34.5}, {machine: mill, from: 70, to: 74}, {machine: saw, from: 70, to: 74}]
    changeovers: {mill: {steel: {brass: 0.5}}}
    transport: {saw: {coater: 1.5}}
    jobs: [{name: pin, operations: [{machine: mill, duration: 1, family: steel}, {machine: mill, duration: 1, family: brass}]}]
- name: downtime with its dates and times apart
  public: &down "{start: 2027-01-04, unit: hours, downtime: d.csv, jobs: [{name: pin, operations: [{machine: saw, duration: 1}]}]}"
  tables: {d.csv: "Machine,Start date,Start time,End date,End time,Reason\nsaw,2027-01-04,8:00,2027-01-05,2 pm,service"}
  means: &downMeans "{start: 2027-01-04, unit: hours, downtime: [{machine: saw, from: 8, to: 38}], jobs: [{name: pin, operations: [{machine: saw, duration: 1}]}]}"
  warns: [column "Reason"]
- name: downtime with a length
  public: *down
  tables: {d.csv: "Machine,Start,Duration (min)\nsaw,2027-01-04 08:00,1800"}
  means: *downMeans
- name: downtime that began before the start, or ends on a day
  public: *down
  tables: {d.csv: "Machine,From,To,Hours\nsaw,2027-01-03 20:00,,6\nsaw,2027-01-05,2027-01-06,"}
  means: |
    {start: 2027-01-04, unit: hours, downtime: [{machine: saw, from: 0, to: 2}, {machine: saw, from: 24, to: 48}],
     jobs: [{name: pin, operations: [{machine: saw, duration: 1}]}]}
  warns: [is before the start, ends as that day begins]
- name: no downtime this week
  public: *down
  tables: {d.csv: "machine,from,to"}
  means: "{start: 2027-01-04, unit: hours, jobs: [{name: pin, operations: [{machine: saw, duration: 1}]}]}"
- name: a changeover given twice
  public: "{changeovers: c.csv, jobs: [{name: pin, operations: [{machine: saw, duration: 1}]}]}"
  tables: {c.csv: "machine,from,to,time\nsaw,a,b,1\nsaw,A,b,2"}
  refused: 'c.csv:3: cell D3: the changeover of "saw" from "a" to "b" is given twice, first on line 2'
- name: a row for each shift
  public: &open "{start: 2027-01-04, unit: hours, calendar: days, calendars: c.csv, jobs: [{name: pin, operations: [{machine: saw, duration: 1}]}]}"
  tables:
    c.csv: |
      Calendar,Day,Start,End
      days,Mon-Thu,7:00,12:00
      ,Mon-Thu,12:30,16:00
      ,Friday,7,1 pm
      ,Sun,,
      ,2027-01-06,,
      ,2027-01-07,closed,
      ,2027-01-09,08:00,12:00
  means: &days |
    start: 2027-01-04
    unit: hours
    calendar: days
    calendars:
      days:
        hours: {mon-thu: [07:00-12:00, 12:30-16:00], fri: 07:00-13:00}
        closed: [2027-01-06, 2027-01-07]
        overtime: {from: 2027-01-09 08:00, to: 2027-01-09 12:00}
    jobs: [{name: pin, operations: [{machine: saw, duration: 1}]}]
- name: a column for each key of a calendar
  public: *open
  tables:
    c.csv: |
      calendar,days,hours,closed,overtime
      days,mon-thu,"07:00-12:00, 12:30-16:00","2027-01-06, 2027-01-07",2027-01-09 08:00-12:00
      days,fri,07:00-13:00,,
  means: *days
- name: a column for each weekday
  public: *open
  tables:
    c.csv: |
      calendar,Mon,Tue,Wed,Thu,Fri,Sat,holidays,overtime
      days,7:00-12:00,7:00-12:00,7:00-12:00,7:00-12:00,7:00-13:00,off,2027-01-06,
      days,12:30-16:00,12:30-16:00,12:30-16:00,12:30-16:00,,,2027-01-07,2027-01-09 08:00 to 2027-01-09 12:00
  means: *days
- name: a kind for each row of a calendar
  public: *open
  tables:
    c.csv: |
      calendar,type,days,from,to
      days,shift,mon-thu,07:00,12:00
      days,shift,mon-thu,12:30,16:00
      days,shift,fri,07:00,13:00
      days,holiday,,2027-01-06,2027-01-07
      days,overtime,,2027-01-09 08:00,2027-01-09 12:00
  means: *days
- name: one calendar for the whole shop, and hours for a working day
  public: "{start: 2027-01-04, unit: hours, calendars: c.csv, jobs: [{name: pin, operations: [{machine: saw, duration: 1}]}]}"
  tables: {c.csv: "day,from,to\nmon-fri,08:00,16:00\n2027-01-05,08:00,12:00"}
  means: |
    {start: 2027-01-04, unit: hours, calendar: shifts, calendars: {shifts: {hours: {mon-fri: 08:00-16:00}, overtime: {from: 32, to: 36}}},
     jobs: [{name: pin, operations: [{machine: saw, duration: 1}]}]}
  warns: [come on top of that weekday's shifts]
- name: a machine that the table gives no calendar
  public: "{start: 2027-01-04, unit: hours, calendars: c.csv, machines: m.csv, jobs: [{name: pin, operations: [{machine: saw, duration: 1}]}]}"
  tables: {c.csv: "calendar,day,hours\ndays,mon,8:00-16:00\ndays,46398,closed", m.csv: "machine,calendar\nsaw,\nmill,ｄａｙｓ"}
  means: |
    {start: 2027-01-04, unit: hours, calendars: {days: {hours: {mon: 08:00-16:00}, closed: 2027-01-11}}, machines: [saw, {name: mill, calendar: days}],
     jobs: [{name: pin, operations: [{machine: saw, duration: 1}]}]}
  warns: [machine "saw" has no calendar, is read as "days", a spreadsheet's number for 2027-01-11]
- name: hours and downtimes that happen to add up are no totals
  public: "{start: 2027-01-04, unit: hours, calendar: c, calendars: c.csv, downtime: d.csv, jobs: [{name: pin, operations: [{machine: saw, duration: 1}]}]}"
  tables: {c.csv: "calendar,day,from,to\nc,mon,7,16\n,tue,7,16", d.csv: "machine,from,to\nsaw,1,2\n,3,4\n,4,6"}
  means: |
    {start: 2027-01-04, unit: hours, calendar: c, calendars: {c: {hours: {mon-tue: 07:00-16:00}}}, jobs: [{name: pin, operations: [{machine: saw, duration: 1}]}],
     downtime: [{machine: saw, from: 1, to: 2}, {machine: saw, from: 3, to: 4}, {machine: saw, from: 4, to: 6}]}
- name: a break is no shift
  public: *open
  tables: {c.csv: "calendar,type,days,from,to\ndays,break,mon,12:00,12:30"}
  refused: 'c.csv:2: cell B2: unknown kind "break"'
- name: days that may be closed or worked
  public: *open
  tables: {c.csv: "calendar,days,from,to\ndays,mon,08:00,16:00\ndays,,2027-01-06,2027-01-07"}
  refused: "does not say whether these days are closed or worked"
- name: a calendar with no hours
  public: *open
  tables: {c.csv: "calendar,days,Arbeitszeit\ndays,mon,08:00-16:00"}
  refused: 'the table gives no working hours'
