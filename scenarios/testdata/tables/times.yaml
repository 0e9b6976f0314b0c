# Lengths of time, their units, and quantities.
- name: setup and run in their own units
  public: &hours "{unit: hours, consumer: acme, jobs: t.csv}"
  tables: {t.csv: "Job,Machine,Lot size,Setup (min),Cycle time (s)\npin,saw,120,30,45"}
  means: &lot "{unit: hours, jobs: [{name: pin, consumer: acme, quantity: 120, operations: [{machine: saw, duration: 2}]}]}"
- name: units in the words of a heading
  public: *hours
  tables: {t.csv: "job,machine,order_qty,setup_hrs,run_sec_per_unit\npin,saw,120,0.5,45"}
  means: *lot
- name: a time for a hundred pieces
  public: *hours
  tables: {t.csv: "job,machine,Qty,Set-up [h],Run (min/100 pcs)\npin,saw,120 pcs,0.5,75"}
  means: *lot
- name: pieces an hour
  public: *hours
  tables: {t.csv: "job,machine,Qty,Setup,Rate (pcs/h)\npin,saw,120,0.5,80"}
  means: *lot
- name: a bare unit for a heading
  public: *hours
  tables: {t.csv: "job,machine,Qty,Setup min,min/pc\npin,saw,120,30,0.75"}
  means: *lot
- name: a cell says that it is for each piece
  public: *hours
  tables: {t.csv: "job,machine,Qty,Setup,Time\npin,saw,120,30 min,45 s each"}
  means: *lot
- name: a column of units says that a time is for each piece
  public: *hours
  tables: {t.csv: "job,machine,Qty,Setup,Time,UoM\npin,saw,120,30,0.75,min/pc"}
  means: *lot
- name: a row of units says that a time is for each piece
  public: *hours
  tables: {t.csv: "job,machine,Qty,Setup,Duration\n,,pcs,[min],[s/pc]\npin,saw,120,30,45"}
  means: *lot
- name: a column of units for each time
  public: *hours
  tables: {t.csv: "job,machine,Qty,Setup time,Setup unit,Time per piece,Unit\npin,saw,120,0.5,H,45,SEC"}
  means: *lot
- name: a cell for the whole lot among times for each piece
  public: *hours
  tables: {t.csv: "job,machine,Qty,Setup,per piece\npin,saw,120,0.5,90 min/lot"}
  means: *lot
  warns: [quantity "120" changes no time]
- name: a run time that is mapped to each piece
  public: "{unit: hours, consumer: acme, jobs: t.csv, columns: {per_piece: Run time (s), setup: tr (min)}}"
  tables: {t.csv: "job,machine,Qty,tr,Run time\npin,saw,120,30,45"}
  means: *lot
- name: a duration that restates the run time
  public: *hours
  tables: {t.csv: "job,machine,Qty,Setup (h),s/pc,Run hours\npin,saw,120,0.5,45,1.5"}
  means: *lot
  warns: [only the setup is added]
- name: a total beside its parts
  public: *hours
  tables: {t.csv: "job,machine,Qty,Setup (h),s/pc,Total time (h)\npin,saw,120,0.5,45,2"}
  means: &twoHours "{unit: hours, jobs: [{name: pin, consumer: acme, operations: [{machine: saw, duration: 2}]}]}"
  warns: [taken for the whole work, column "Total time (h)" is taken for duration]
- name: a duration beside other times is added
  public: *hours
  tables: {t.csv: "job,machine,Qty,s/pc,duration\npin,saw,120,45,0.5"}
  means: *lot
  warns: [duration is added to its setup, 'column "duration" has no unit, though others have one; it is read in hours']
- name: a run time beside a quantity is for the lot
  public: *hours
  tables: {t.csv: "job,machine,Qty,Setup time,Run time\npin,saw,120,0.5,1.5"}
  means: *lot
  warns: ['"columns: {per_piece: Run time}"']
- name: a time for each piece without a quantity
  public: *hours
  tables: {t.csv: "job,machine,Volume,h/pc\npin,saw,7,2"}
  means: "{version: 2, unit: hours, jobs: [{name: pin, consumer: acme, operations: [{machine: saw, duration: 2}]}]}"
  warns: [no quantity, column "Volume"]
- name: a quantity that shrinks on the way
  public: *hours
  tables: {t.csv: "job,op,machine,qty,h/pc\npin,2,mill,8,1\npin,1,saw,10,1\npin,3,saw,,1"}
  means: |
    unit: hours
    jobs: [{name: pin, consumer: acme, quantity: 10, operations: [{machine: saw, duration: 10}, {machine: mill, duration: 8}, {machine: saw, duration: 10}]}]
  warns: [differ in quantity]
- name: a quantity in thousands
  public: *hours
  tables: {t.csv: "job,machine,qty,s/pc\npin,saw,\"1,200\",6"}
  means: "{unit: hours, jobs: [{name: pin, consumer: acme, quantity: 1200, operations: [{machine: saw, duration: 2}]}]}"
  warns: [is read as 1200]
- name: more ways to type a time
  public: "{unit: Minutes, consumer: acme, jobs: t.csv}"
  tables: {t.csv: "job;machine;duration\npin;m;1,5 Std.\npin;m;1h 15m\npin;m;0:00:30\npin;m;1 day 2 hrs\npin;m;.5h\npin;m;45MIN"}
  means: |
    unit: minutes
    jobs:
      - name: pin
        consumer: acme
        operations: [{machine: m, duration: 90}, {machine: m, duration: 75}, {machine: m, duration: 0.5},
          {machine: m, duration: 1560}, {machine: m, duration: 30}, {machine: m, duration: 45}]
- name: a bare number among times with units
  public: *hours
  tables: {t.csv: "job,machine,duration\npin,saw,90 min\npin,saw,2"}
  means: "{unit: hours, jobs: [{name: pin, consumer: acme, operations: [{machine: saw, duration: 1.5}, {machine: saw, duration: 2}]}]}"
  warns: ["has no unit, though others"]
- name: a unit of measure that is no time
  public: *hours
  tables: {t.csv: "job,machine,duration,Unit\npin,saw,2,kg"}
  means: *twoHours
  warns: [column "Unit"]
- name: days of work beside a calendar
  public: "{start: 2027-01-04, unit: hours, consumer: acme, calendar: c, calendars: {c: {hours: {mon-fri: 8:00-16:00}}}, jobs: t.csv}"
  tables: {t.csv: "job,machine,duration (days)\npin,saw,1"}
  means: |
    {start: 2027-01-04, unit: hours, calendar: c, calendars: {c: {hours: {mon-fri: 8:00-16:00}}},
     jobs: [{name: pin, consumer: acme, operations: [{machine: saw, duration: 24}]}]}
  warns: [counts a day as 24 hours of work]
- name: two units in a shop that has none
  public: "jobs: t.csv"
  tables: {t.csv: "job,machine,duration\npin,saw,90 min\npin,saw,2 h"}
  refused: 'add "unit: minutes"'
- name: a unit that is not known
  public: *hours
  tables: {t.csv: "job,machine,duration,time unit\npin,saw,2,shifts"}
  refused: 't.csv:2: cell D2: "shifts" is no unit of time'
- name: a range of times
  public: *hours
  tables: {t.csv: "job,machine,duration\npin,saw,2-3 h"}
  refused: "t.csv:2: cell C2: duration must be a finite number, or a time"
- name: a row and a heading that differ in their unit
  public: *hours
  tables: {t.csv: "job,machine,duration (h),unit\npin,saw,2,min"}
  refused: 'unit "min" differs from that of the column'
- name: a quantity that is no number where it counts
  public: *hours
  tables: {t.csv: "job,machine,qty,min/pc\npin,saw,a few,2"}
  refused: "t.csv:2: cell C2: quantity must be a finite number"
- name: a setup whose run time is under a heading that is not known
  public: *hours
  tables: {t.csv: "job,machine,Setup,Vorgabe\npin,saw,2,5"}
  means: "{version: 2, unit: hours, jobs: [{name: pin, consumer: acme, operations: [{machine: saw, duration: 2}]}]}"
  warns: [has a setup and no other time, column "Vorgabe"]
- name: m for minutes beside a time
  public: *hours
  tables: {t.csv: "job,machine,duration,unit\npin,saw,120,m"}
  means: *twoHours
  warns: ['"m" is read as minutes']
- name: m for metres beside a quantity
  public: *hours
  tables: {t.csv: "job,machine,duration,quantity,unit\npin,saw,2,1,m"}
  means: *twoHours
  warns: [column "unit"]
- name: a heading that begins with per piece
  public: *hours
  tables: {t.csv: "job,machine,Qty,Per-piece time (s)\npin,saw,120,60"}
  means: *lot
