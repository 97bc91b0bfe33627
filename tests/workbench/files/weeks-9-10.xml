<?xml version="1.0"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Worksheet ss:Name="Week 9"><Table>
<Row><Cell><Data ss:Type="String">Quantity</Data></Cell><Cell><Data ss:Type="String">Due</Data></Cell></Row>
<Row><Cell><Data ss:Type="Number">5</Data></Cell><Cell><Data ss:Type="Number">10</Data></Cell></Row>
</Table></Worksheet>
<Worksheet ss:Name="Week 10"><Table>
<Row><Cell><Data ss:Type="String">Quantity</Data></Cell><Cell><Data ss:Type="String">Due</Data></Cell></Row>
<Row><Cell><Data ss:Type="Number">5</Data></Cell><Cell><Data ss:Type="Number">10</Data></Cell></Row>
<Row><Cell><Data ss:Type="Number">5</Data></Cell><Cell><Data ss:Type="Number">20</Data></Cell></Row>
</Table></Worksheet>
</Workbook>
