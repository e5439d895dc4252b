package load

var Trials = trials
