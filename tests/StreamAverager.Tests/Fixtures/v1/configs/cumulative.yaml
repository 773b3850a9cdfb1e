# The mean of all epochs so far, with an interval that narrows as they come.
version: 1
boxes:
  eeg:      { type: lsl-inlet, stream: { type: EEG } }
  markers:  { type: lsl-markers, stream: { type: Markers } }
  # With no conditions named, each marker code gets an average of its own.
  epochs:   { type: epoch, input: eeg, markers: markers, start: -0.2, end: 0.8 }
  baseline: { type: baseline, input: epochs }
  # Time and memory per epoch stay the same however long the run.
  erp:      { type: average, input: baseline, mode: cumulative, interval: student }
  out:      { type: lsl-outlet, input: erp, name: ERP }
