"""One module a command of the command line. Qt and XlsxWriter load only for a file."""
