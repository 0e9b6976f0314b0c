package main

// keepRunningInBackground has nothing to do where no process is stopped for reading its terminal.
func keepRunningInBackground() {}
