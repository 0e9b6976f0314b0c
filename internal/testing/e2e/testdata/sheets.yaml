# Tables as planners and their systems write them. The folder sheets has each table as LibreOffice saves it.
- name: quantity, setup and time for each piece
  ends: 345
  files:
    public.yaml: "unit: minutes\nmachines: [lathe, mill]\njobs: orders.csv\n"
    orders.csv: |
      job,customer,operation,machine,quantity,setup time,time per piece
      pin,acme,10,lathe,100,30,2
      pin,acme,20,mill,100,15,1
- name: a heading says that the time is for each piece
  ends: 5
  files:
    public.yaml: "unit: hours\nmachines: [lathe, mill]\njobs: orders.csv\n"
    orders.csv: |
      job,customer,operation,machine,Qty,Duration (min/pc)
      pin,acme,10,lathe,100,2
      pin,acme,20,mill,100,1
- name: a quantity beside a plain duration is left out, with a warning
  ends: 3
  says: [quantity]
  files:
    public.yaml: "machines: [lathe, mill]\njobs: orders.csv\n"
    orders.csv: |
      job,customer,operation,machine,quantity,duration
      pin,acme,10,lathe,100,2
      pin,acme,20,mill,100,1
- name: every column that is not used is named
  ends: 2
  says: [Material in, Priority]
  files:
    public.yaml: "machines: [lathe]\njobs: orders.csv\n"
    orders.csv: |
      job,customer,operation,machine,duration,Material in,Priority
      pin,acme,10,lathe,2,2027-01-06,1
- name: steps that share a number are said to be alternatives
  says: [weld, paint, alternative]
  files:
    public.yaml: "machines: [saw, weld, paint]\njobs: orders.csv\n"
    orders.csv: |
      job,customer,operation,description,machine,duration
      frame,acme,1,cut,saw,2
      frame,acme,2,join the body,weld,5
      frame,acme,2,coat the lid,paint,1
- name: durations as people type them
  ends: 9.5
  files:
    public.yaml: "unit: HOURS\nmachines: [lathe]\njobs: orders.csv\n"
    orders.csv: |
      job,customer,operation,machine,duration
      pin,acme,1,lathe,2:30
      pin,acme,2,lathe,2h30
      pin,acme,3,lathe,90 min
      pin,acme,4,lathe,3 h
- name: a unit in each row
  ends: 3.5
  files:
    public.yaml: "unit: hours\nmachines: [lathe]\njobs: orders.csv\n"
    orders.csv: |
      job,customer,operation,machine,duration,time unit
      pin,acme,1,lathe,90,min
      pin,acme,2,lathe,2,h
- name: a units row, a job named once, and a totals row
  ends: 2.5
  files:
    public.yaml: "unit: hours\nmachines: [saw, lathe]\njobs: orders.csv\n"
    orders.csv: |
      job,customer,operation,machine,duration
      ,,,,min
      pin,acme,10,saw,30
      ,,20,lathe,120
      Total,,,,150
- name: one row for each job
  ends: 7
  files:
    public.yaml: "machines: [saw, lathe]\njobs: orders.csv\n"
    orders.csv: |
      job,customer,machine 1,time 1,machine 2,time 2
      pin,acme,saw,2,lathe,4
      rod,acme,saw,5,,
- name: an export's own headings, and no list of machines
  ends: 6
  files:
    public.yaml: "unit: hours\njobs: orders.csv\n"
    orders.csv: |
      Order,Client,Seq,Work Center,Hours
      WO-7,acme,10,saw,2
      WO-7,acme,20,lathe,4
- name: a programmer's headings, and one consumer who is not named
  ends: 6
  files:
    public.yaml: "jobs: orders.csv\n"
    orders.csv: |
      job_id,operation_id,machine_id,processing_time
      1,1,M1,2
      1,2,M2,4
- name: headings mapped in the YAML file
  ends: 6
  files:
    public.yaml: "jobs: orders.csv\ncolumns: {job: Beleg, consumer: Debitor, operation: AVO, machine: APL, duration: Vorgabe}\n"
    orders.csv: |
      Beleg;Debitor;AVO;APL;Vorgabe
      4711;acme;10;Säge;2,5
      4711;acme;20;Fräse;3,5
- name: orders in one table and routings in another
  ends: 95
  files:
    public.yaml: "unit: minutes\njobs: orders.csv\nroutings: routings.csv\n"
    orders.csv: |
      order,customer,part,quantity
      WO-1,acme,pin,10
      WO-2,acme,pin,20
    routings.csv: |
      part,operation,machine,setup,per piece
      pin,10,saw,5,1
      pin,20,lathe,10,2
- name: machines and downtime in tables
  ends: 6
  files:
    public.yaml: "machines: machines.csv\ndowntime: downtime.csv\njobs: orders.csv\n"
    machines.csv: "machine,capacity\nbench,2\n"
    downtime.csv: "machine,from,to\nbench,0,2\n"
    orders.csv: |
      job,customer,operation,machine,duration
      a,acme,1,bench,4
      b,acme,1,bench,4
- name: a column of parts
  ends: 7
  files:
    public.yaml: "jobs: orders.csv\n"
    orders.csv: |
      job,customer,operation,machine,duration,after
      body,acme,1,weld,5,
      lid,acme,1,paint,1,
      box,acme,1,bench,2,"body, lid"
- name: names typed in another letter case
  ends: 5
  files:
    public.yaml: "machines: [saw]\njobs: orders.csv\n"
    orders.csv: |
      job,customer,operation,machine,duration
      a,acme,1,saw,2
      b,Acme,1,SAW,3
- name: a company name that is no file name
  ends: 2
  files:
    public.yaml: "jobs: orders.csv\n"
    consumers/fjord.yaml: "consumer: Fjord A/S\nobjective: makespan\n"
    orders.csv: |
      job,customer,operation,machine,duration
      a,Fjord A/S,1,saw,2
