# The smallest graph: a moving average of the last four chunks of an EEG stream.
version: 1
boxes:
  eeg:  { type: lsl-inlet, stream: { type: EEG }, chunk: 32 }
  mean: { type: average, input: eeg }
  out:  { type: lsl-outlet, input: mean, name: Average }
