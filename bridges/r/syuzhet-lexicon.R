# The CSV lines of an installed syuzhet's lexicon, as tokens. The arguments are the method and the language.
lexicon <- as.data.frame(syuzhet::get_sentiment_dictionary(args[1], language = args[2]))
columns <- intersect(c("lang", "word", "sentiment", "value"), names(lexicon))
cells <- lapply(lexicon[columns], function(column) sprintf('"%s"', gsub('"', '""', column)))
list(c(paste(columns, collapse = ","), do.call(paste, c(unname(cells), sep = ","))))
