module evaluate

go 1.23
