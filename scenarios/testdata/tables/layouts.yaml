# One small shop in many layouts, and under many headings.
- name: an export with a title, page headers, subtotals and a footer
  public: &plain "jobs: t.csv"
  tables:
    t.csv: |
      Dispatch list,,,,
      Prod. Order No.,Customer No.,Operation No.,Work Center No.,Run Time
      pin,acme,0010,saw,2
      pin,acme,0020,lathe,4
      pin Total,,,,6
      Prod. Order No.,Customer No.,Operation No.,Work Center No.,Run Time
      rod,acme,0010,saw,5
      Grand Total,,,,11
      Printed on Monday by the planner,,,,
  means: &two |
    jobs:
      - {name: pin, consumer: acme, operations: [{machine: saw, duration: 2}, {machine: lathe, duration: 4}]}
      - {name: rod, consumer: acme, operations: [{machine: saw, duration: 5}]}
  warns: ["row 1, above the header", "rows 5 and 8, taken for totals", "row 6, repeating the header", "row 9, taken for a remark"]
- name: a total with no label
  public: *plain
  tables: {t.csv: "job,customer,machine,time\npin,acme,saw,2\n,,lathe,4\nrod,acme,saw,5\n,,,11"}
  means: *two
  warns: ["row 5, taken for totals"]
- name: a total whose label is under the machines
  public: *plain
  tables: {t.csv: "job,customer,machine,time\npin,acme,saw,2\n,,lathe,4\n,,Subtotal,6\nrod,acme,saw,5\n,,TOTAL:,11"}
  means: *two
  warns: ["rows 4 and 6, taken for totals"]
- name: a customer called Total
  public: *plain
  tables: {t.csv: "job,customer,machine,time\npin,Total,saw,2\nsum,Total,saw,2"}
  means: "jobs: [{name: pin, consumer: Total, operations: &saw [{machine: saw, duration: 2}]}, {name: sum, consumer: Total, operations: *saw}]"
- name: a row that heads each job
  public: *plain
  tables: {t.csv: "Job,Customer,Step,Resource,Minutes\npin,acme,,,\n,,1,saw,2\n,,2,lathe,4\nrod,acme,,,\n,,1,saw,5"}
  means: *two
- name: an export in which a work order is an operation
  public: *plain
  tables: {t.csv: "Manufacturing Order,Customer,Work Order,Work Center,Expected Duration\npin,acme,Cut,saw,2\npin,acme,Turn,lathe,4\nrod,acme,Cut,saw,5\n-----"}
  means: *two
  warns: ["row 5, taken for a remark"]
- name: subtotals with no label
  public: *plain
  tables: {t.csv: "job,customer,op,machine,time\npin,acme,1,saw,2\n,,2,lathe,4\n,,,,6\nrod,acme,1,saw,5\n,,,,5\n,,,,11"}
  means: *two
  warns: ["rows 4 and 6-7, taken for totals"]
- name: an operation without a machine is no total
  public: *plain
  tables: {t.csv: "job,op,machine,time\npin,10,saw,2\n,20,lathe,4\n,30,,6"}
  refused: "t.csv:4: cell C4: machine is empty"
- name: a row for each job, with steps that name their machines
  public: *plain
  tables: {t.csv: "job,customer,Step 1,Time 1,Step 2,Time 2\npin,acme,saw,2,lathe,4\nrod,acme,saw,5,,"}
  means: *two
  warns: [column "Step 1" is taken for machine]
- name: a row for each job, with ordinals
  public: *plain
  tables: {t.csv: "job,customer,1st machine,1st time,2nd machine,2nd time,After\npin,acme,saw,2,lathe,4,none\nrod,acme,saw,5,,,"}
  means: *two
- name: ditto marks
  public: *plain
  tables: {t.csv: "job,customer,machine,time\npin,acme,saw,2\n〃,〃,lathe,4\nrod,acme,saw,5"}
  means: *two
- name: operations by name, in the order of the rows
  public: *plain
  tables: {t.csv: "WorkOrder,Buyer,Operation,Workstation,ProcessingTime\npin,acme,Cut,saw,2\nrod,acme,Cut,saw,5\npin,acme,Turn 2 ends,lathe,4"}
  means: *two
- name: operations that name their machines
  public: *plain
  tables: {t.csv: "Product,Customer,Operation,Duration\npin,acme,saw,2\npin,acme,lathe,4\nrod,acme,saw,5"}
  means: *two
  warns: [column "Product" is taken for job, column "Operation" is taken for machine]
- name: numbers with letters
  public: *plain
  tables: {t.csv: "job,customer,op,machine,time\npin,acme,OP100,lathe,4\npin,acme,OP20,saw,2\nrod,acme,op 10,saw,5"}
  means: *two
- name: a sequence beside the keys of a database
  public: *plain
  tables: {t.csv: "operation_id,job_id,sequence,customer_id,machine_id,duration\n7,pin,2,acme,lathe,4\n8,pin,1,acme,saw,2\n9,rod,1,acme,saw,5"}
  means: *two
  warns: [column "operation_id"]
- name: a row for each job, with numbered steps
  public: *plain
  tables: {t.csv: "Job,Customer,Op1 Machine,Op1 Time,Op2 Machine,Op2 Time\npin,acme,saw,2,lathe,4\nrod,acme,saw,5,-,-"}
  means: *two
- name: a row for each job, with headings that repeat
  public: *plain
  tables: {t.csv: "job,customer,machine,time,machine,time\npin,acme,saw,2,lathe,4\nrod,acme,saw,5"}
  means: *two
- name: a row for each job, with all machines first
  public: *plain
  tables: {t.csv: "job,customer,machine_1,machine_2,duration_1,duration_2\npin,acme,saw,lathe,2,4\nrod,acme,saw,,5,"}
  means: *two
- name: a row for each job, with short headings
  public: *plain
  tables: {t.csv: "job,customer,M1,T1,M2,T2\npin,acme,saw,2,lathe,4\nrod,acme,saw,5,,"}
  means: *two
  warns: [is taken for machine, is taken for duration]
- name: a column for each listed machine
  public: "{machines: [lathe, saw], jobs: t.csv}"
  tables: {t.csv: "job,customer,Saw,lathe,Priority\npin,acme,2,4,1\nrod,acme,5,0,2"}
  means: *two
  warns: [column "Priority", machine "Saw" is read as "saw"]
- name: a column for each machine, and no list
  public: *plain
  tables: {t.csv: "job,customer,saw,lathe,Total\npin,acme,2,4,6\nrod,acme,5,,5"}
  means: *two
  warns: [are taken for machines, column "Total"]
- name: a column for each alternative
  public: "{machines: [M1, M2], consumer: acme, jobs: t.csv}"
  tables: {t.csv: "job,operation,M1,M2\npin,1,2,3\npin,2,-,4"}
  means: &flexible |
    jobs: [{name: pin, consumer: acme, operations: [{alternatives: [{machine: M1, duration: 2}, {machine: M2, duration: 3}]}, {machine: M2, duration: 4}]}]
- name: alternatives side by side
  public: "{consumer: acme, jobs: t.csv}"
  tables: {t.csv: "job,operation,machine 1,time 1,machine 2,time 2\npin,1,M1,2,M2,3\npin,2,M2,4,,"}
  means: *flexible
- name: alternatives in one cell
  public: "{consumer: acme, jobs: t.csv}"
  tables: {t.csv: "job,machine,time\npin,M1 or M2,2\npin,M1/M2,2"}
  means: "jobs: [{name: pin, consumer: acme, operations: [&either {alternatives: [{machine: M1, duration: 2}, {machine: M2, duration: 2}]}, *either]}]"
  warns: [is read as alternatives]
- name: two machines that must work together
  public: "{machines: [saw, anna], jobs: t.csv}"
  tables: {t.csv: "job,machine,time\npin,saw + anna,2"}
  refused: 'machine "saw + anna" is unknown'
- name: names in any letter case
  public: *plain
  tables: {t.csv: "job,customer,op,machine,time\nPIN,ACME,2,lathe,4\npin,acme,1,Saw,2\nrod,acme,1,saw,5"}
  means: *two
  warns: [job "PIN" is read as "pin", machine "Saw" is read as "saw", consumer "ACME" is read as "acme"]
- name: a slip in a machine that no list catches
  public: *plain
  tables: {t.csv: "job,machine,time\npin,lathe,1\npin,lahte,1\npin,lathe,1"}
  means: "jobs: [{name: pin, operations: [{machine: lathe, duration: 1}, {machine: lahte, duration: 1}, {machine: lathe, duration: 1}]}]"
  warns: ['"lahte" and "lathe" are taken for two machines']
- name: a job whose name was forgotten
  public: *plain
  tables: {t.csv: "job,op,machine,time\npin,1,saw,2\n,2,mill,2\n,1,mill,3"}
  means: "jobs: [{name: pin, operations: [{alternatives: [{machine: saw, duration: 2}, {machine: mill, duration: 3}]}, {machine: mill, duration: 2}]}]"
  warns: [if a new job begins here]
- name: an order with two parts
  public: *plain
  tables: {t.csv: "order,part,op,machine,time\nA,body,1,weld,2\nA,lid,1,paint,3"}
  means: "jobs: [{name: A, operations: [{alternatives: [{machine: weld, duration: 2}, {machine: paint, duration: 3}]}]}]"
  warns: [has rows for the parts "body" and "lid", only one is done]
- name: columns that are ignored on purpose
  public: "{jobs: t.csv, ignore: [Priority, Setup]}"
  tables: {t.csv: "job,customer,machine,time,Priority,Setup\npin,acme,saw,2,1,9\n,,lathe,4,1,9\nrod,acme,saw,5,1,9"}
  means: *two
- name: due dates in the public table
  public: *plain
  tables: {t.csv: "job,customer,machine,time,Due Date,\npin,acme,saw,2,9,rush\n,,lathe,4,,\nrod,acme,saw,5,9,"}
  means: *two
  warns: [due dates are private, column F (no heading)]
- name: headings that are not known
  public: *plain
  tables: {t.csv: "job,APL,Vorgabe\npin,saw,2"}
  refused: 'no column headed machine, duration; if it is one of "APL" or "Vorgabe", say which'
- name: a mapped heading that no table has
  public: "{jobs: t.csv, columns: {setup: Ruesten}}"
  tables: {t.csv: "job,machine,time\npin,saw,2"}
  refused: 'public.yaml:1: no table with a column setup has the heading "Ruesten"'
- name: a job on two wide rows
  public: *plain
  tables: {t.csv: "job,machine 1,time 1,machine 2,time 2\npin,saw,2,,\npin,saw,2,,"}
  refused: "t.csv:3: row 2 has the same name"
- name: a wide row that lacks a time
  public: *plain
  tables: {t.csv: "job,machine 1,time 1,machine 2,time 2\npin,saw,2,mill,"}
  refused: "t.csv:2: cell E2: duration is empty"
- name: a job without operations
  public: *plain
  tables: {t.csv: "job,machine,time\npin,,\nrod,saw,1"}
  refused: 't.csv:2: cell A2: job "pin" has no operation'
- name: two companies with one folder
  public: *plain
  tables: {t.csv: "job,customer,machine,time\npin,A/S,saw,1\nrod,A:S,saw,1"}
  refused: 'would both go by "A-S"'
- name: a comment, a count, an average and a signature
  public: *plain
  tables: {t.csv: "job,customer,machine,time\npin,acme,saw,2\n,,lathe,4\n# rush\nrod,acme,saw,5\n2 orders,,,11\nAverage,,,3.7\nNotes:\nChecked by:,AB"}
  means: *two
  warns: ["row 4, taken for a comment", "rows 6-7, taken for totals", "rows 8-9, taken for a remark"]
- name: numbers with their descriptions in one cell
  public: *plain
  tables: {t.csv: "job,customer,operation,machine,time\npin,acme,20 - Turn,lathe,4\npin,acme,10 - Cut,saw,2\nrod,acme,0010 Cut,saw,5"}
  means: *two
- name: a tenth step that reads as the first
  public: *plain
  tables: {t.csv: "job,op,machine,time\npin,1.1,saw,2\npin,1.10,lathe,4"}
  means: "jobs: [{name: pin, operations: [{alternatives: [{machine: saw, duration: 2}, {machine: lathe, duration: 4}]}]}]"
  warns: ['"1.10" is the same number as "1.1"']
- name: steps counted in words
  public: *plain
  tables: {t.csv: "Job,Company,First machine,First time,Second machine,Second time\npin,acme,saw,2,lathe,4\nrod,acme,saw,5,,"}
  means: *two
  warns: [column "Company" is taken for consumer]
- name: a matrix with no heading for its jobs
  public: "{consumer: acme, machines: [saw, lathe], jobs: t.csv}"
  tables: {t.csv: ",saw,lathe\npin,2,4\nrod,5,"}
  means: *two
- name: a customer named once, left of its jobs
  public: *plain
  tables: {t.csv: "customer,job,machine,time\nacme,a,saw,2\n,b,saw,2\nbolt,c,saw,2"}
  means: "jobs: [{name: a, consumer: acme, operations: &cut [{machine: saw, duration: 2}]}, {name: b, consumer: acme, operations: *cut}, {name: c, consumer: bolt, operations: *cut}]"
  warns: ['job "b" has no consumer, so it goes to the one above it, "acme"']
- name: orders that name both an item and a routing
  public: "{jobs: t.csv, routings: r.csv}"
  tables: {t.csv: "Order,Customer,Item No,Routing No\npin,acme,P,R1\nrod,acme,P,R2", r.csv: "Routing No,Machine,Time\nR1,saw,2\nR1,lathe,4\nR2,saw,5"}
  means: *two
- name: a matrix whose headings say that they are times
  public: "{consumer: acme, machines: [saw, lathe], jobs: t.csv}"
  tables: {t.csv: "job,saw time (h),lathe_hours\npin,2,4\nrod,5,"}
  means: *two
