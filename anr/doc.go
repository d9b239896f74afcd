// Package anr reconstructs reaction networks from perturbation experiments, after Durzinsky et
// al., "Automatic Network Reconstruction using ASP" (2011).
//
// [NewGraph] joins experiments into a [Graph], [Graph.Check] reports where they contradict each
// other, and [Reconstruct] finds every network that explains them, with as few hidden species as
// will do. [Replay] runs one network against the experiments with no solver involved.
package anr
