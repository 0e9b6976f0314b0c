# Tables that version 1 read correctly. Each keeps its version and its digest.
- name: further columns that change nothing
  public: &listed "{machines: [saw, mill], jobs: t.csv}"
  tables:
    t.csv: |
      job,consumer,operation,machine,duration,Order,Client,Seq,Work Center,Hours,Quantity,Setup,Wait,Family,Runs,Operator,Predecessor,After,Deadline
      pin,acme,10,saw,2,SO-1,x,2,A,9,about 10,0,0,red,3,Anna,,,
      pin,acme,20,mill,4,SO-1,y,1,B,9,12,,,red,3,Anna,10,,
  means: &pin "{machines: [saw, mill], jobs: [{name: pin, consumer: acme, operations: [{machine: saw, duration: 2}, {machine: mill, duration: 4}]}]}"
  warns: ['"Order", "Client", "Seq", "Work Center", "Hours", "Runs", "Operator" and "Predecessor"', the shop has no changeovers, changes no time]
- name: a setup that is no time
  public: *listed
  tables: {t.csv: "job,consumer,operation,machine,duration,setup\npin,acme,10,saw,2,vice\npin,acme,20,mill,4,fixture B"}
  means: *pin
  warns: [column "setup"]
- name: a duration that was worked out from other columns
  public: *listed
  tables: {t.csv: "job,consumer,operation,machine,qty,setup,per piece,duration\npin,acme,10,saw,10,1,0.1,2\npin,acme,20,mill,10,0.5,0.35,4"}
  means: *pin
  warns: [taken for the whole work]
- name: a name beside a code
  public: *listed
  tables: {t.csv: "job id,customer id,customer name,op,machine id,machine name,duration\npin,7,acme,10,1,saw,2\npin,7,acme,20,2,mill,4"}
  means: *pin
  warns: ['columns "customer id" and "machine id"']
- name: a table of machines with more columns
  public: "{machines: m.csv, jobs: t.csv}"
  tables:
    m.csv: "machine,count,calendar,Capacity (h/day)\nsaw,1,two shifts,16\nmill,1,days,8"
    t.csv: "job,consumer,operation,machine,duration\npin,acme,10,saw,2\npin,acme,20,mill,4"
  means: *pin
  warns: [the shop has no calendars, column "Capacity (h/day)"]
- name: jobs that differ only in letter case
  public: *listed
  tables: {t.csv: "job,consumer,operation,machine,duration\na,acme,1,saw,2\nA,acme,1,mill,4"}
  means: |
    machines: [saw, mill]
    jobs: [{name: a, consumer: acme, operations: [{machine: saw, duration: 2}]}, {name: A, consumer: acme, operations: [{machine: mill, duration: 4}]}]
  warns: [are read as two jobs]
- name: machines with commas in their names, or that differ only in letter case
  public: '{machines: ["saw, big", m, M], jobs: t.csv}'
  tables: {t.csv: "job,consumer,operation,machine,duration\nTotal,acme,1,\"saw, big\",2\nTotal,acme,1.5,M,4"}
  means: '{machines: ["saw, big", m, M], jobs: [{name: Total, consumer: acme, operations: [{machine: "saw, big", duration: 2}, {machine: M, duration: 4}]}]}'
- name: times for pieces beside a duration, and no quantity
  public: *listed
  tables: {t.csv: "job,consumer,operation,machine,duration,Cycle,Base Qty\npin,acme,10,saw,2,1,1\npin,acme,20,mill,4,2,1"}
  means: *pin
  warns: ['columns "Cycle" and "Base Qty"']
- name: sizes that look like units of time
  public: *listed
  tables: {t.csv: "job,consumer,operation,machine,duration,Format\npin,acme,10,saw,2,M\npin,acme,20,mill,4,S"}
  means: *pin
  warns: [column "Format"]
