"""Files for reports, GIS, spreadsheets and journey planners."""
