from twin.report.document import write_report
from twin.report.findings import Base, Findings, Fleet
from twin.report.instructions import late_customers
from twin.report.run_sheets import write_run_sheets
from twin.report.summary import Summary
from twin.report.vans import Records
