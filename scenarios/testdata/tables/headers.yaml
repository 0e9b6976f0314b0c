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
