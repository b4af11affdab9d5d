"""Reads a JSON list of texts, and prints the scores that sentiment-analysis-spanish gives them."""

import json
import sys

from sentiment_analysis_spanish.sentiment_analysis import SentimentAnalysisSpanish

model = SentimentAnalysisSpanish()
json.dump([float(model.sentiment(text)) for text in json.load(sys.stdin.buffer)], sys.stdout)
