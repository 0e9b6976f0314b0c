package scenarios

// Labels are the planner's own words for a shop's jobs, by job. They are for
// people to read, and are no part of the public problem or its digest. Labels may be nil.
type Labels []JobLabels

// JobLabels are the planner's words for one job. Any of them may be empty.
type JobLabels struct {
	Part, Description string
	// Quantity is the number of pieces, or 0 if the planner gave none.
	Quantity float64
	// Operations follows the order of the job's operations.
	Operations []OperationLabels
}

// OperationLabels are the planner's words for one operation.
type OperationLabels struct {
	// Number is text, so that 0010 and 20a stay as they were typed.
	Number, Description string
}
