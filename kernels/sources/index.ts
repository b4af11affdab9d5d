export { scanCsv } from './csv';
export { createCsvScanner, destroyCsvScanner } from './csv-scanner';
export { parseIsoDates } from './iso-dates';
