# Combines the averages of three other nodes, live. Each of those runs a graph such as p300.yaml, with --set out.name=ERP1 and so on.
version: 1
boxes:
  first:  { type: lsl-averages, stream: ERP1 }
  second: { type: lsl-averages, stream: ERP2 }
  third:  { type: lsl-averages, stream: ERP3 }
  grand:  { type: grand-average, inputs: [first, second, third], weighted: false }
  out:    { type: lsl-outlet, input: grand, name: Grand }
  table:  { type: csv-writer, input: grand, path: grand.csv }
  erplab: { type: erplab-writer, input: grand, path: grand.erp }
