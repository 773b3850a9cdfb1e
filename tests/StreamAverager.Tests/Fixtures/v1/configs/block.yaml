# One mean for each 10 epochs, with no epoch in two of them.
version: 1
boxes:
  eeg:      { type: lsl-inlet, stream: { type: EEG } }
  markers:  { type: lsl-markers, stream: { type: Markers } }
  # With no conditions named, each marker code gets an average of its own.
  epochs:   { type: epoch, input: eeg, markers: markers, start: -0.2, end: 0.8 }
  baseline: { type: baseline, input: epochs }
  # A result comes out at epochs 10, 20, 30 and so on.
  erp:      { type: average, input: baseline, mode: block, count: 10, interval: student }
  out:      { type: lsl-outlet, input: erp, name: ERP }
