version: 1
boxes:
  eeg: { type: lsl-inlet }
  markers: { type: lsl-markers }
  cut: { type: epoch, input: eeg, markers: markers, start: -0.1, end: 0.2, conditions: { a: a } }
  clean: { type: reject, input: cut, peak_to_peak: 100 }
  erp: { type: average, input: clean, mode: cumulative }
  table: { type: csv-writer, input: erp, path: 'erp.csv' }
  