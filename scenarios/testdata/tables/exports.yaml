# The headings and habits of planning systems.
- name: estimates, in headings without spaces
  public: &hours "{unit: hours, jobs: t.csv}"
  tables: {t.csv: "JobNum,OprSeq,ResourceGrpID,EstSetHours,EstProdHours\npin,10,saw,0.5,2\npin,20,mill,1,10"}
  means: &lots "{version: 2, unit: hours, jobs: [{name: pin, operations: [{machine: saw, duration: 2.5}, {machine: mill, duration: 11}]}]}"
- name: estimates beside what was booked
  public: *hours
  tables: {t.csv: "Job,Sequence,WC_Vendor,Est_Setup_Hrs,Est_Run_Hrs,Act_Run_Hrs\npin,0,saw,0.5,2,1\npin,1,mill,1,10,0"}
  means: *lots
  warns: [column "Act_Run_Hrs"]
- name: a standard and its format
  public: *hours
  tables: {t.csv: "Job,Opr,Resource Group,Run Qty,Setup Hours,Prod Std,Std Format\npin,10,saw,100,0.5,50,Pieces/Hour\npin,20,mill,100,1,6,Minutes/Piece"}
  means: &hundred "{unit: hours, jobs: [{name: pin, quantity: 100, operations: [{machine: saw, duration: 2.5}, {machine: mill, duration: 11}]}]}"
- name: a run and its method
  public: *hours
  tables: {t.csv: "Job,Work_Center,Make_Quantity,Est_Setup_Hrs,Run,Run_Method\npin,saw,100,0.5,50,Parts/Hr\npin,mill,100,1,6,Min/Part"}
  means: *hundred
- name: a column that says what each time is for
  public: *hours
  tables: {t.csv: "Job,Machine,Qty,Hours,Per\npin,saw,100,2.5,lot\npin,mill,100,0.11,piece"}
  means: *hundred
- name: times for a base quantity, of which one is headed Machine
  public: *hours
  tables:
    t.csv: |
      Order,Activity,Work center,Operation Quantity,Base Quantity,Setup,Unit,Machine,Unit
      pin,0010,saw,100,10,30,MIN,12,MIN
      pin,0020,mill,100,50,1,H,5,H
  means: *hundred
  warns: [column "Machine" is taken for duration]
- name: numbered machines beside their work centers
  public: *hours
  tables: {t.csv: "job,machine,work center,duration\npin,1,saws,2"}
  means: "{unit: hours, jobs: [{name: pin, operations: [{machine: 1, duration: 2}]}]}"
  warns: [column "work center"]
- name: the shop floor's abbreviations
  public: *hours
  tables: {t.csv: "Job,M/C,Pcs,S/U (min),C/T (sec)\npin,saw,100,30,72\npin,mill,100,60,360"}
  means: *hundred
- name: a standard is not a German hour
  public: "{unit: minutes, jobs: t.csv}"
  tables: {t.csv: "Job,Machine,Run Std\npin,saw,30"}
  means: &half "{unit: minutes, jobs: [{name: pin, operations: [{machine: saw, duration: 30}]}]}"
- name: German hours without brackets
  public: "{unit: minutes, jobs: t.csv}"
  tables: {t.csv: "Auftrag;Maschine;Dauer Std\npin;saw;0,5"}
  means: *half
- name: work orders nested in their manufacturing order
  public: *hours
  tables: {t.csv: "Reference,Product,Work Orders/Work Order,Work Orders/Work Center,Work Orders/Expected Duration\npin,P,Cut,saw,2.5\n,,Mill,mill,11"}
  means: &plain "{unit: hours, jobs: [{name: pin, operations: [{machine: saw, duration: 2.5}, {machine: mill, duration: 11}]}]}"
  warns: [column "Reference" is taken for job]
- name: a line below the header, and text kept as a formula
  public: *hours
  tables: {t.csv: "| job | machine | time |\n|---|---|--:|\n| =\"007\" | saw | 2 |"}
  means: "{unit: hours, jobs: [{name: 007, operations: [{machine: saw, duration: 2}]}]}"
  warns: ["row 2, taken for a line"]
- name: a price is no machine
  public: *hours
  tables: {t.csv: "Job,saw,mill,Priority,Unit price\npin,2.5,11,1,500"}
  means: *plain
  warns: ['columns "Priority" and "Unit price"', are taken for machines]
- name: a column of times of which none can be read
  public: *hours
  tables: {t.csv: "job,machine,time\npin,saw,2-3 h"}
  refused: 'column "time" would be that of duration, but holds such as "2-3 h"'
- name: machines known by a code and a name
  public: "{unit: hours, jobs: t.csv, machines: m.csv}"
  tables: {t.csv: "job,machine id,time\npin,M1,2.5\npin,M2,11", m.csv: "Machine ID,Machine Name\nM1,saw\nM2,mill"}
  means: *plain
  warns: [machine "M1" is read as "saw"]
- name: fractions
  public: *hours
  tables: {t.csv: "job,machine,time\na,s,1 1/2 h\na,s,1/2 hr\na,s,1½h\na,s,¾ h\na,s,2-1/4 hours"}
  means: "{unit: hours, jobs: [{name: a, operations: [{machine: s, duration: 1.5}, {machine: s, duration: 0.5}, {machine: s, duration: 1.5}, {machine: s, duration: 0.75}, {machine: s, duration: 2.25}]}]}"
- name: a time for each of two machines is no fraction
  public: *hours
  tables: {t.csv: "job,machine,duration\na,m1/m2,2/3"}
  refused: not "2/3"
- name: days before a stopwatch's reading, and a mark for minutes
  public: *hours
  tables: {t.csv: "job,machine,time\na,s,\"1 day, 2:30:00\"\na,s,45'"}
  means: "{unit: hours, jobs: [{name: a, operations: [{machine: s, duration: 26.5}, {machine: s, duration: 0.75}]}]}"
- name: a date and its time in two columns
  public: "{start: 2027-01-04 08:00, unit: hours, jobs: t.csv}"
  tables: {t.csv: "job,machine,hours,Release date,Release time\na,s,2,2027-01-05,14:00\nb,s,2,2027-01-05,"}
  means: "{start: 2027-01-04 08:00, unit: hours, jobs: [{name: a, release: 30, operations: &s [{machine: s, duration: 2}]}, {name: b, release: 16, operations: *s}]}"
- name: orders and work centers that are both headed No.
  public: "{unit: hours, jobs: t.csv, routings: r.csv}"
  tables:
    t.csv: "No.,Source No.,Quantity\npin,1000,100"
    r.csv: "Routing No.,Operation No.,No.,Setup Time,Run Time,Move Time\n1000,10,100,0.5,0.02,0\n1000,20,200,1,0.1,0"
  means: "{unit: hours, jobs: [{name: pin, quantity: 100, operations: [{machine: 100, duration: 2.5}, {machine: 200, duration: 11}]}]}"
  warns: [is taken for job, is taken for machine, is taken for per_piece, column "Move Time"]
