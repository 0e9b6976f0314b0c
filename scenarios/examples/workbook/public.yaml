# A sheet-metal shop. All that the parties have in common is in one workbook, with a
# sheet each for orders, routings, machines, calendars, changeovers, downtime and settings.
workbook: shop.xlsx
