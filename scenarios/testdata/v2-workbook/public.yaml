workbook: shop.xlsx
