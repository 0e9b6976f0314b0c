# Headers of two rows, and units that stand apart from their headings.
- name: headings broken over two rows
  public: &hours "{unit: hours, jobs: t.csv}"
  tables: {t.csv: "Job,Work,Setup,Run\nNo.,Center,time (min),time (min)\npin,saw,30,60"}
  means: &pin "{unit: hours, jobs: [{name: pin, operations: [{machine: saw, setup: 0.5, duration: 1}]}]}"
- name: only the times go on in a second row
  public: *hours
  tables: {t.csv: "Job,Machine,Setup,Run\n,,time (min),time (min)\npin,saw,30,60"}
  means: *pin
- name: a heading over two columns
  public: *hours
  tables: {t.csv: "Job,Machine,Time (min),\n,,Setup,Run\npin,saw,30,60"}
  means: *pin
- name: a heading over two columns, above the header
  public: *hours
  tables: {t.csv: ",,Time (min),\nJob,Machine,Setup,Run\npin,saw,30,60"}
  means: *pin
- name: headings that were merged downwards
  public: *hours
  tables: {t.csv: "Job,Op,Machine,Time (min),\nJob,Op,Machine,Setup,Run\npin,10,saw,30,60"}
  means: *pin
- name: units above the header
  public: *hours
  tables: {t.csv: ",,min,h\nJob,Machine,Setup,Duration\npin,saw,30,1"}
  means: *pin
- name: a title that gives the unit
  public: *hours
  tables: {t.csv: "Routing sheet (all times in minutes)\n\nJob,Machine,Setup,Run (h)\npin,saw,30,1"}
  means: *pin
  warns: ["t.csv:1: times without a unit are read in minutes"]
- name: a footnote that gives the unit
  public: *hours
  tables: {t.csv: "Job,Machine,Setup,Run\npin,saw,30,60\n\nAll durations are in min."}
  means: *pin
  warns: ["t.csv:4: times without a unit are read in minutes"]
- name: a title that only mentions a unit
  public: *hours
  tables: {t.csv: "Production minutes\nJob,Machine,Setup,Run\npin,saw,0.5,1"}
  means: *pin
  warns: ["row 1, above the header"]
- name: steps over their machines and times
  public: *hours
  tables: {t.csv: "Job,Op 1,,Op 2,\n,Machine,Time,Machine,Time\npin,saw,2,mill,3"}
  means: "{unit: hours, jobs: [{name: pin, operations: [{machine: saw, duration: 2}, {machine: mill, duration: 3}]}]}"
- name: a first job with the name of a heading
  public: *hours
  tables: {t.csv: "Job,Customer,Machine,Setup,Run,Note\npart,acme,,,,qty\n,,saw,0.5,1,"}
  means: "{unit: hours, jobs: [{name: part, consumer: acme, operations: [{machine: saw, setup: 0.5, duration: 1}]}]}"
  warns: [column "Note"]
- name: a routing card with its order above the header
  public: &minutes "{unit: minutes, jobs: t.csv}"
  tables: {t.csv: "Routing card\nWork order:,pin,Customer: acme\nQuantity:,10,Drawn by:,AB\n\nOp,Work center,Setup,Run (min/pc)\n10,saw,5,2\n10,mill,5,3"}
  means: |
    unit: minutes
    jobs: [{name: pin, consumer: acme, quantity: 10, operations: [{alternatives: [{machine: saw, duration: 25}, {machine: mill, duration: 35}]}]}]
  warns: ['"pin" is taken for the job', '"acme" is taken for the consumer', '"10" is taken for the quantity', "rows 1 and 3, above the header"]
- name: a report's filter above the header
  public: *hours
  tables: {t.csv: "Customer:,All\nJob,Machine,Setup,Run\npin,saw,0.5,1"}
  means: *pin
  warns: ["row 1, above the header"]
- name: a unit in two brackets
  public: *hours
  tables: {t.csv: "Job,Number of parts,Machine,Setup,Run (per pc) [min]\npin,10,saw,30 min,6"}
  means: &ten "{unit: hours, jobs: [{name: pin, quantity: 10, operations: [{machine: saw, duration: 1.5}]}]}"
- name: a time for each, and a batch
  public: *hours
  tables: {t.csv: "Job,Batch,Machine,Setup,Run Time (ea)\npin,10,saw,0.5,0.1"}
  means: *ten
  warns: [column "Batch" is taken for quantity]
- name: pieces per hour in three letters
  public: *hours
  tables: {t.csv: "Job,Qty,Machine,Setup Hrs,PPH\npin,10,saw,0.5,10"}
  means: *ten
- name: units that may be plural
  public: *hours
  tables: {t.csv: "Job,Machine,UOM,Setup,Duration\npin,saw,Minute(s),30,1 hour(s)"}
  means: *pin
- name: headings in an unknown language
  public: *minutes
  tables: {t.csv: "Zlecenie;Maszyna;Czas\npin;saw;2"}
  refused: if it is one of "Zlecenie", "Maszyna" or "Czas"
