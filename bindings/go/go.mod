module rhetor

go 1.21
