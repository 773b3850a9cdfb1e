# Event-related desynchronisation: how power changes after a cue, with or without a fixed phase. Try it with 'simulate --induced'.
version: 1
boxes:
  eeg:     { type: lsl-inlet, stream: { type: EEG } }
  markers: { type: lsl-markers, stream: { type: Markers } }
  steady:  { type: filter, input: eeg, highpass: 1, order: 2, phase: zero }
  trials:
    type: epoch
    input: steady
    markers: markers
    # The longest wavelet spoils 0.53 s at each end, so the epoch is that much longer than the times of interest.
    start: -1.2
    end: 2
    # Put the codes of your stimulus program here.
    conditions: { standard: [1], target: [2] }
  maps:
    type: time-frequency
    input: trials
    frequencies: { from: 6, to: 30, step: 1 }
    # From 4 cycles at 6 Hz to 10 at 30 Hz. More tell frequencies apart better, and times worse.
    cycles: [4, 10]
    baseline: [-0.6, -0.3]
  out:     { type: lsl-outlet, input: maps, name: ERD, stream_type: TimeFrequency }
  table:   { type: csv-writer, input: maps, path: results/erd.csv }
