# The mean of the last 10 epochs, to follow a response as it changes.
version: 1
boxes:
  eeg:      { type: lsl-inlet, stream: { type: EEG } }
  markers:  { type: lsl-markers, stream: { type: Markers } }
  # With no conditions named, each marker code gets an average of its own.
  epochs:   { type: epoch, input: eeg, markers: markers, start: -0.2, end: 0.8 }
  baseline: { type: baseline, input: epochs }
  # Nothing comes out until a condition has 10 epochs.
  erp:      { type: average, input: baseline, mode: moving, count: 10, interval: student }
  out:      { type: lsl-outlet, input: erp, name: ERP }
